import './testing/on-samba.ts';
import '../../faults/provisioning.test.ts';
