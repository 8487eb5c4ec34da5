import './testing/on-samba.ts';
import '../../../demo/workflows/profile.test.ts';
