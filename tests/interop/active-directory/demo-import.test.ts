import './testing/on-samba.ts';
import '../../../demo/workflows/import.test.ts';
