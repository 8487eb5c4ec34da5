import './testing/faults-on-mongodb.ts';
import '../../faults/same-person.test.ts';
