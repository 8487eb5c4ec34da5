import './testing/on-samba.ts';
import '../../../demo/workflows/visitor.test.ts';
