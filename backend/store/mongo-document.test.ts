import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BSON, ObjectId, UUID } from 'mongodb';
import { documentId, fromDocument, toDocument } from './mongo-document.ts';
import { aMail, aRequest, atSecond } from './testing/fixtures.ts';

const throughBson = (document) => BSON.deserialize(BSON.serialize(document));

test("a request keeps the original's fields and types, and comes back the same", () => {
  const request = aRequest({
    v: { midnight: atSecond(0) },
    history: [{ when: atSecond(1), step: 'guest', action: 'returned', comment: 'Your name' }],
    returnedFrom: 'moderate',
    remindedAt: atSecond(2),
    outbox: [9, 3].map((second) => ({ mail: aMail(), attempts: 0, due: atSecond(second) })),
  });
  const document = throughBson({ _id: documentId(request.id), ...toDocument(request) });
  assert.ok(document._id instanceof UUID);
  assert.deepEqual(
    [document.format, document.step, document.modifyTimestamp, document.history[0].when, document.mailDue],
    [2, 'moderate', new Date(atSecond(0)), new Date(atSecond(1)), new Date(atSecond(3))],
  );
  assert.deepEqual(fromDocument(document), request);
});

test('a document of the original opens as a pending request', () => {
  const _id = new ObjectId();
  const document = throughBson({
    _id,
    step: 'moderate',
    v: { birthDay: new Date('1981-04-01'), rows: [{ seen: new Date(atSecond(5)) }] },
    history: [
      { when: new Date(atSecond(1)), step: 'guest' },
      { when: atSecond(2), step: { id: 'sponsor' }, action: 'accepted', who: { id: 'ada', displayName: 'Ada' } },
      { when: 'one day', who: 'bob' },
    ],
    modifyTimestamp: new Date(atSecond(3)),
  });
  assert.deepEqual(
    fromDocument(document),
    aRequest({
      id: _id.toHexString(),
      revision: 0,
      v: { birthDay: '1981-04-01', rows: [{ seen: atSecond(5) }] },
      history: [
        { when: atSecond(1), step: 'guest', action: 'submitted' },
        { when: atSecond(2), step: 'sponsor', action: 'accepted', who: { id: 'ada', name: 'Ada' } },
        { when: atSecond(3), step: '', action: 'submitted', who: { id: 'bob' } },
      ],
      modifyTimestamp: atSecond(3),
    }),
  );
});

test('a document of a newer format is refused', () => {
  assert.throws(() => fromDocument({ _id: 'abc', format: 3 }), /Request abc is in format 3.*Upgrade Comptex/);
});
