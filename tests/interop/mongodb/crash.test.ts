import './testing/faults-on-mongodb.ts';
import '../../faults/crash.test.ts';
