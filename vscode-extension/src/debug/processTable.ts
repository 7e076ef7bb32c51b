export interface RunningProgram {
  pid: string;
  time: string;
  threads: string;
  findings: string;
  program: string;
}

/** Reads the output of `ozdbg ps`, whose columns are at least two spaces apart. */
export function parseProcessTable(table: string): RunningProgram[] {
  return table.split(/\r?\n/).flatMap((row) => {
    const [, pid, time = '', threads = '', findings = '', program = ''] = /^(\d+) +(\S+) +(.+?) {2,}(.+?) {2,}(.+)$/.exec(row) ?? [];
    return pid ? [{ pid, time, threads, findings, program }] : [];
  });
}
