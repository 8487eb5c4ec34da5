import './testing/on-samba.ts';
import '../../faults/life.test.ts';
