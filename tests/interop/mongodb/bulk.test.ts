import './testing/faults-on-mongodb.ts';
import '../../faults/bulk.test.ts';
