import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseProcessTable } from '../../src/debug/processTable';
import { columnOfOffset, lastLine, offsetOfColumn, paragraphAround, shortPlace, withoutLinks } from '../../src/text';

test('columns count code points, and offsets UTF-16 units', () => {
  const line = '"😀é" X';
  assert.equal(columnOfOffset(line, line.indexOf('X')), 6);
  assert.equal(offsetOfColumn(line, 6), line.indexOf('X'));
  assert.equal(offsetOfColumn(line, 0), 0);
  assert.equal(offsetOfColumn(line, 99), line.length);
});

test('a paragraph ends at blank lines', () => {
  const lines = ['', 'a', 'b', ' \r', '', 'c'];
  const paragraphs = lines.map((_, line) => paragraphAround(lines, line));
  assert.deepEqual(paragraphs, [undefined, [1, 2], [1, 2], [1, 2], [1, 2], [5, 5]]);
});

test('a short place drops the folder or the scheme', () => {
  const short = (file: string, line: number): string => shortPlace({ file, line, column: 1 });
  assert.equal(short('C:\\course\\a.oz', 3), 'a.oz:3');
  assert.equal(short('untitled:Untitled-1', 2), 'Untitled-1:2');
  assert.equal(short('/course/a.oz', 0), '');
});

test('the last line is the last with text', () => {
  assert.equal(lastLine('first\r\nsecond\r\n\n'), 'second');
});

test('a message cannot hold a link', () => {
  assert.equal(withoutLinks('raised [a](command:oz.halt)'), 'raised [a] (command:oz.halt)');
});

test('the process table keeps the spaces within a column', () => {
  const table = [
    'PID   TIME  THREADS            FINDINGS    PROGRAM',
    '41    2m3s  1 running, 2 idle  1 deadlock  "my  lab.oz" 3',
    '1234  1s    not answering      ?           (interactive)',
    '',
  ].join('\n');
  assert.deepEqual(parseProcessTable(table), [
    { pid: '41', time: '2m3s', threads: '1 running, 2 idle', findings: '1 deadlock', program: '"my  lab.oz" 3' },
    { pid: '1234', time: '1s', threads: 'not answering', findings: '?', program: '(interactive)' },
  ]);
});
