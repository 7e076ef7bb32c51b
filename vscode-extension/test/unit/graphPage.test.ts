import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { GraphEdge, GraphNode } from '../../src/protocol';
import { graphPage } from '../../src/views/graphPage';

function thread(id: number, more: Partial<GraphNode> = {}): GraphNode {
  return { id, name: `T#${id}`, count: 1, state: 'waiting', onCycle: false, isCause: false, ...more };
}

function wait(from: number, to: number | undefined, more: Partial<GraphEdge> = {}): GraphEdge {
  return { from, to, kind: 'value', label: 'X', onCycle: false, ...more };
}

function pageOf(nodes: GraphNode[], edges: GraphEdge[], omitted = 0): string {
  const page = graphPage({ nodes, edges, omitted }, ({ file }) => `command:reveal?${file}`);
  assert.doesNotMatch(page, /NaN|undefined|Infinity/);
  return page;
}

test("a program's text stays text", () => {
  const markup = '"><img src=x>';
  const place = { file: markup, line: 1, column: 1 };
  const page = pageOf([thread(1, { name: markup, activity: markup, place }), thread(2)], [wait(1, 2, { label: markup })]);
  assert.doesNotMatch(page, /<img/);
  assert.match(page, /&#34;&#62;&#60;img src=x&#62;/);
  assert.match(page, /content="default-src 'none'; style-src 'sha256-[^' ]+'"/);
});

test('a thread that waits for itself is a cycle', () => {
  const page = pageOf([thread(1, { state: 'deadlock', onCycle: true })], [wait(1, 1, { onCycle: true })]);
  assert.match(page, /Deadlock/);
  assert.match(page, /class="wait cycle"><path d="M\d/);
});

test('a stuck thread points to nobody, and one in a delay points nowhere', () => {
  const page = pageOf([thread(1, { state: 'stuck', isCause: true }), thread(2)], [wait(1, undefined), wait(2, undefined, { kind: 'timer' })]);
  assert.equal(page.match(/class="wait"/g)?.length, 1);
  assert.match(page, />nobody</);
  assert.doesNotMatch(page, /Deadlock/);
});

test('a large graph keeps its cycle, and counts what it leaves out', () => {
  const nodes = Array.from({ length: 100 }, (_, index) => thread(index + 1, { onCycle: index >= 98 }));
  const page = pageOf(nodes, nodes.map(({ id, onCycle }) => wait(id, id === 100 ? 99 : id + 1, { onCycle })), 5);
  assert.equal(page.match(/class="wait cycle"/g)?.length, 2);
  assert.match(page, /Threads not shown: 45\./);
});
