import { randomUUID } from 'node:crypto';
import { testDeciders } from '../../../backend/workflow/testing/deciders-contract.ts';
import { ownServer } from './testing/database.ts';

const { host } = await ownServer();

testDeciders(() => ({ mongodb: { url: `mongodb://${host}/site-${randomUUID()}` } }));
