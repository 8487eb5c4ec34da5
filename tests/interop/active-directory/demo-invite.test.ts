import './testing/on-samba.ts';
import '../../../demo/workflows/invite.test.ts';
