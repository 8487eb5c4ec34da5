import './testing/faults-on-mongodb.ts';
import '../../faults/duplicates.test.ts';
