import { compare } from '../../engine/compare.ts';

/** A node's deadline, vruntime (`value`) and weight must not change while it is in the tree. */
export interface TreeNode<Node> {
  readonly deadline: number;
  readonly value: number;
  readonly weight: number;
  /** This may change, if the tree is told. */
  readonly request: number;
  /** The order in which nodes were inserted. */
  rank: number;
  parent: Node | undefined;
  left: Node | undefined;
  right: Node | undefined;
  // Of the subtree below it, itself included.
  lowestValue: number;
  shortestRequest: number;
  totalWeight: number;
  weightedSum: number;
}

/**
 * EEVDF's run queue: a search tree by deadline in which each subtree knows its lowest vruntime, so that the earliest
 * eligible deadline is found in O(log n). It also sums weight × vruntime afresh on every change, so V cannot drift.
 * It is a treap: a hash of each node's rank keeps it balanced.
 */
export class DeadlineTree<Node extends TreeNode<Node>> {
  root: Node | undefined = undefined;
  private inserted = 0;

  /** The earliest deadline among the nodes whose vruntime is at most `limit`; of equals, the first inserted. */
  earliest(limit: number): Node | undefined {
    let node = this.root;
    while (node) {
      if (node.left && compare(node.left.lowestValue, limit) <= 0) node = node.left;
      else if (compare(node.value, limit) <= 0) return node;
      else node = node.right;
    }
    return undefined;
  }

  insert(node: Node): void {
    node.rank = this.inserted++;
    node.left = undefined;
    node.right = undefined;
    this.setRoot(insertInto(this.root, refresh(node)));
  }

  remove(node: Node): void {
    const { parent } = node;
    const children = merge(node.left, node.right);
    if (!parent) this.setRoot(children);
    else if (parent.left === node) parent.left = children;
    else parent.right = children;
    this.refreshFrom(parent);
  }

  refreshFrom(node: Node | undefined): void {
    for (let above = node; above; above = above.parent) refresh(above);
  }

  private setRoot(node: Node | undefined): void {
    this.root = node;
    if (node) node.parent = undefined;
  }
}

function priority({ rank }: { rank: number }): number {
  const mixed = Math.imul(rank ^ (rank >>> 15), 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 13), 0x85ebca6b);
}

function insertInto<Node extends TreeNode<Node>>(top: Node | undefined, node: Node): Node {
  if (!top) return node;
  const goesLeft = compare(node.deadline, top.deadline) < 0;
  const child = insertInto(goesLeft ? top.left : top.right, node);
  const rises = priority(child) > priority(top);
  if (goesLeft) top.left = rises ? child.right : child;
  else top.right = rises ? child.left : child;
  refresh(top);
  if (!rises) return top;
  if (goesLeft) child.right = top;
  else child.left = top;
  return refresh(child);
}

/** Joins two trees, where every deadline in `left` comes first. */
function merge<Node extends TreeNode<Node>>(left: Node | undefined, right: Node | undefined): Node | undefined {
  if (!left || !right) return left ?? right;
  if (priority(left) > priority(right)) {
    left.right = merge(left.right, right);
    return refresh(left);
  }
  right.left = merge(left, right.left);
  return refresh(right);
}

function refresh<Node extends TreeNode<Node>>(node: Node): Node {
  node.lowestValue = node.value;
  node.shortestRequest = node.request;
  node.totalWeight = node.weight;
  node.weightedSum = node.weight * node.value;
  if (node.left) absorb(node, node.left);
  if (node.right) absorb(node, node.right);
  return node;
}

function absorb<Node extends TreeNode<Node>>(node: Node, child: Node): void {
  child.parent = node;
  if (child.lowestValue < node.lowestValue) node.lowestValue = child.lowestValue;
  if (child.shortestRequest < node.shortestRequest) node.shortestRequest = child.shortestRequest;
  node.totalWeight += child.totalWeight;
  node.weightedSum += child.weightedSum;
}
