// Imported before a test file of tests/faults, so that its processes share a mongod.
process.env.FAULTS_STORE = 'mongodb';
