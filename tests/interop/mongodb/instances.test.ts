import './testing/faults-on-mongodb.ts';
import '../../faults/instances.test.ts';
