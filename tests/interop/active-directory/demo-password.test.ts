import './testing/on-samba.ts';
import '../../../demo/workflows/password.test.ts';
