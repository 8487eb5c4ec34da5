import './testing/faults-on-mongodb.ts';
import '../../faults/life.test.ts';
