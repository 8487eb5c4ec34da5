import './testing/on-samba.ts';
import '../../../demo/workflows/researcher.test.ts';
