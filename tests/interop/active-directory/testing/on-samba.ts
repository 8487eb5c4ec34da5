// Imported before a test file of tests/faults or of the demo, so that it gets Samba in place of slapd.
process.env.TEST_DIRECTORY = 'samba';
