import { expect, test } from 'vitest';
import { DeadlineTree } from '../../source/policies/eevdf/deadline-tree.ts';

const depth = (node) => (node ? 1 + Math.max(depth(node.left), depth(node.right)) : 0);

test('the tree stays shallow when deadlines only ever grow, as they do in a run', () => {
  const tree = new DeadlineTree();
  const size = 10_000;
  for (let turn = 0; turn < 10 * size; turn++) {
    if (turn >= size) tree.remove(tree.earliest(turn));
    tree.insert({ deadline: turn, vruntime: turn, weight: 1 });
  }
  expect(tree.root.totalWeight).toBe(size);
  expect(tree.earliest(10 * size).deadline).toBe(9 * size);
  expect(depth(tree.root)).toBeLessThan(3 * Math.log2(size));
});
