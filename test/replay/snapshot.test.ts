import { expect, test } from 'vitest';
import { Snapshot } from '../../source/replay/snapshot.ts';

test('a snapshot brings back keys that have gone and drops those that have come, in objects, Maps and Sets', () => {
  const make = () => ({ pass: { B: 1, C: 2 }, map: new Map([['B', { n: 1 }]]), set: new Set([1]), list: [1, 2] });
  const state = make();
  const snapshot = new Snapshot(state, []);
  delete state.pass.B;
  Object.assign(state.pass, { 0: 7, C: 8, D: 9 });
  state.map.set('D', {}).get('B').n++;
  state.set.add(2).delete(1);
  state.list.push(3);
  expect(snapshot.restore()).toStrictEqual(make());
});
