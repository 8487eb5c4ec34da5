import './testing/faults-on-mongodb.ts';
import '../../faults/flood.test.ts';
