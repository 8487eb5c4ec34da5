import './testing/faults-on-mongodb.ts';
import '../../faults/outages.test.ts';
