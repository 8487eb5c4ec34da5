import './testing/faults-on-mongodb.ts';
import '../../faults/provisioning.test.ts';
