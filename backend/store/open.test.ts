import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MongoClient } from 'mongodb';
import { defaultDatabaseWarning } from './open.ts';

const clientOf = (url) => new MongoClient(url);

test('a URL is warned of exactly when the driver falls back on "test"', () => {
  const ends = [
    '',
    '/',
    '?tls=true',
    '/?tlsAllowInvalidHostnames=true',
    '/comptex',
    '/comptex?tls=true',
    '/?dbName=comptex',
  ];
  for (const hosts of [
    'db.example.org',
    'a.example.org:1,b.example.org:2',
    'user:p%2Fw@db.example.org',
    '%2Ftmp%2Fm.sock',
  ]) {
    for (const url of ends.map((end) => `mongodb://${hosts}${end}`)) {
      assert.equal(Boolean(defaultDatabaseWarning({ url })), clientOf(url).db().databaseName === 'test', url);
    }
  }
  assert.equal(defaultDatabaseWarning({ url: 'mongodb://db.example.org/test' }), undefined);
  assert.equal(defaultDatabaseWarning(undefined), undefined);
});

test('its advice keeps the database and the account', () => {
  const url = 'mongodb://user:secret@db.example.org';
  const { message, suggestion } = defaultDatabaseWarning({ url });
  assert.match(suggestion, /\/test .*authSource=admin/);
  assert.doesNotMatch(message + suggestion, /secret/);
  const placesOf = (client) => [client.db().databaseName, client.options.credentials.source];
  assert.deepEqual(placesOf(clientOf(`${url}/test?authSource=admin`)), placesOf(clientOf(url)));
  assert.doesNotMatch(defaultDatabaseWarning({ url: `${url}/?authSource=users` }).suggestion, /authSource/);
});
