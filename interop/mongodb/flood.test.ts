import './testing/faults-on-mongodb.ts';
import '../../backend/faults/flood.test.ts';
