import './testing/on-samba.ts';
import '../../../demo/workflows/guest.test.ts';
