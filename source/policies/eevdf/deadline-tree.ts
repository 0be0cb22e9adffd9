import { compare } from '../../engine/compare.ts';

export interface DeadlineNode<Node> {
  // These three must not change while the node is in the tree.
  readonly deadline: number;
  readonly vruntime: number;
  readonly weight: number;
  /** The slice that the entity asks for. After a change to it, call `refreshUpFrom`. */
  readonly slice: number;

  // The tree sets all the rest.
  /** Counts up with each insertion. Of equal deadlines, the node that was inserted first comes first. */
  sequence: number;
  parent: Node | undefined;
  left: Node | undefined;
  right: Node | undefined;
  // These five sum up the node's subtree, the node included.
  lowestVruntime: number;
  shortestSlice: number;
  longestSlice: number;
  totalWeight: number;
  /** The sum of weight × vruntime. */
  weightedSum: number;
}

/**
 * A search tree by deadline, in which each node also knows the lowest vruntime in its subtree. So the earliest eligible
 * deadline is found in O(log n), as in Linux's augmented red-black tree. The sums from which V comes are worked out
 * afresh on the path of every change, so V cannot drift.
 *
 * This tree is a treap, which takes less code. Each node has a priority that looks random, and no node has a higher
 * priority than its parent. That keeps the tree shallow, whatever the order of the deadlines.
 */
export class DeadlineTree<Node extends DeadlineNode<Node>> {
  root: Node | undefined = undefined;
  private insertCount = 0;

  /** The node with the earliest deadline, among the nodes whose vruntime is at most `maxVruntime`. */
  earliest(maxVruntime: number): Node | undefined {
    let node = this.root;
    while (node) {
      // The earlier deadlines are on the left, so the search goes left whenever some node there qualifies.
      if (node.left && compare(node.left.lowestVruntime, maxVruntime) <= 0) node = node.left;
      else if (compare(node.vruntime, maxVruntime) <= 0) return node;
      else node = node.right;
    }
    return undefined;
  }

  insert(node: Node): void {
    node.sequence = this.insertCount++;
    node.left = undefined;
    node.right = undefined;
    this.setRoot(insertInto(this.root, refresh(node)));
  }

  remove(node: Node): void {
    const { parent } = node;
    const replacement = merge(node.left, node.right);
    if (!parent) this.setRoot(replacement);
    else if (parent.left === node) parent.left = replacement;
    else parent.right = replacement;
    this.refreshUpFrom(parent);
  }

  /** Sums up anew the subtree of a node, and of each node above it. */
  refreshUpFrom(start: Node | undefined): void {
    for (let node = start; node; node = node.parent) refresh(node);
  }

  private setRoot(node: Node | undefined): void {
    this.root = node;
    if (node) node.parent = undefined;
  }
}

/** A hash, so that every run builds the same tree. The constants are the usual ones for mixing 32 bits. */
function priority({ sequence }: { sequence: number }): number {
  const mixed = Math.imul(sequence ^ (sequence >>> 15), 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 13), 0x85ebca6b);
}

/** Inserts a node into the subtree under `top`, and returns the subtree's new top. */
function insertInto<Node extends DeadlineNode<Node>>(top: Node | undefined, node: Node): Node {
  if (!top) return node;
  if (compare(node.deadline, top.deadline) < 0) {
    const left = insertInto(top.left, node);
    top.left = left;
    return priority(left) > priority(top) ? rotateRight(top, left) : refresh(top);
  }
  const right = insertInto(top.right, node);
  top.right = right;
  return priority(right) > priority(top) ? rotateLeft(top, right) : refresh(top);
}

/** Lifts the left child above `top` without changing the order of the deadlines, and returns that child. */
function rotateRight<Node extends DeadlineNode<Node>>(top: Node, left: Node): Node {
  top.left = left.right;
  left.right = refresh(top);
  return refresh(left);
}

function rotateLeft<Node extends DeadlineNode<Node>>(top: Node, right: Node): Node {
  top.right = right.left;
  right.left = refresh(top);
  return refresh(right);
}

/** Joins two subtrees, and returns the new top. Every node of `left` must come before every node of `right`. */
function merge<Node extends DeadlineNode<Node>>(left: Node | undefined, right: Node | undefined): Node | undefined {
  if (!left || !right) return left ?? right;
  if (priority(left) > priority(right)) {
    left.right = merge(left.right, right);
    return refresh(left);
  }
  right.left = merge(left, right.left);
  return refresh(right);
}

/** Sums up a node's subtree from the node's children, and makes the node their `parent`. Returns the node. */
function refresh<Node extends DeadlineNode<Node>>(node: Node): Node {
  const { vruntime, weight } = node;
  node.lowestVruntime = vruntime;
  node.shortestSlice = node.slice;
  node.longestSlice = node.slice;
  node.totalWeight = weight;
  node.weightedSum = weight * vruntime;
  if (node.left) includeChild(node, node.left);
  if (node.right) includeChild(node, node.right);
  return node;
}

function includeChild<Node extends DeadlineNode<Node>>(node: Node, child: Node): void {
  child.parent = node;
  if (child.lowestVruntime < node.lowestVruntime) node.lowestVruntime = child.lowestVruntime;
  if (child.shortestSlice < node.shortestSlice) node.shortestSlice = child.shortestSlice;
  if (child.longestSlice > node.longestSlice) node.longestSlice = child.longestSlice;
  node.totalWeight += child.totalWeight;
  node.weightedSum += child.weightedSum;
}
