// The custom requests and events of `ozdbg dap`, as docs/formats.md describes them.
import type { DebugSession } from 'vscode';

/** Lines and code points count from 1. A line of 0 means no place. */
export interface Place {
  file: string;
  line: number;
  column: number;
  note?: string;
}

export interface Finding {
  kind: string;
  message: string;
  places: Place[];
  hint?: string;
}

export type ThreadState = 'running' | 'runnable' | 'waiting' | 'idle' | 'deadlock' | 'stuck';
export type WaitKind =
  | 'value'
  | 'stream'
  | 'port'
  | 'need'
  | 'lock'
  | 'timer'
  | 'input'
  | 'resume'
  | 'turn'
  | 'fact'
  | 'permit'
  | 'signal'
  | 'message'
  | 'end';

export interface Thread {
  id: number;
  place: Place;
  wait?: { kind: WaitKind; name: string };
}

/** Stands for `count` alike threads. One that is known only as a provider has no state. */
export interface GraphNode {
  id: number;
  name: string;
  count: number;
  state?: ThreadState;
  activity?: string;
  place?: Place;
  onCycle: boolean;
  isCause: boolean;
}

/** `from` waits for `label`, which `to` holds or could bind. */
export interface GraphEdge {
  from: number;
  to?: number;
  kind: WaitKind;
  label: string;
  onCycle: boolean;
}

export interface WaitGraph {
  nodes: GraphNode[];
  edges: GraphEdge[];
  omitted: number;
}

export interface ValueTree {
  name?: string;
  value: string;
  children?: ValueTree[];
  more?: number;
}

export interface BrowsedValue extends ValueTree {
  id: number;
  place: Place;
  complete: boolean;
}

export interface Fed {
  errors: Finding[];
  blocked: Thread[];
}

interface Requests {
  'oz/feed': [{ path: string; text: string; line: number; column: number }, Fed];
  'oz/goToOrigin': [{ variablesReference: number; name: string }, unknown];
  'oz/terminateThreads': [Record<string, never>, unknown];
  'oz/threads': [{ first: number[]; count: number }, { threads: Thread[] }];
  'oz/waitGraph': [Record<string, never>, WaitGraph];
}

export interface Events {
  'oz/browsed': { values: BrowsedValue[] };
  'oz/finding': Finding;
}

export async function request<Name extends keyof Requests>(
  session: DebugSession,
  name: Name,
  args: Requests[Name][0],
): Promise<Requests[Name][1]> {
  return (await session.customRequest(name, args)) as Requests[Name][1];
}
