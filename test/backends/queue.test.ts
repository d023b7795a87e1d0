import v8 from 'node:v8';
import vm from 'node:vm';
import { Queue } from '../../src/backends/io/queue';
import { LIMITS } from '../../src/support/limits';

function counted() {
  const counts = { written: 0, dropped: 0 };
  const fail = jest.fn();
  const queue = new Queue({
    written: (count) => (counts.written += count),
    dropped: (count) => (counts.dropped += count),
    fail,
  });
  return { queue, counts, fail };
}

test('a full queue drops each record of a batch, and says why', () => {
  const { queue, counts, fail } = counted();
  queue.add(Buffer.alloc(LIMITS.queue), 1);
  queue.add(Buffer.from('a\nb\nc\n'), 3);
  expect(counts).toEqual({ written: 0, dropped: 3 });
  expect(fail).toHaveBeenCalledWith(expect.objectContaining({ code: 'ENOBUFS' }));
  expect(queue).toHaveLength(1);
});

test('an empty queue takes a record of any size, and has room again once that is out', () => {
  const { queue, counts } = counted();
  queue.add(Buffer.alloc(LIMITS.queue + 1), 1);
  queue.consume();
  queue.add(Buffer.from('a\n'), 1);
  queue.add(Buffer.from('b\n'), 1);
  expect(counts).toEqual({ written: 1, dropped: 0 });
  expect(queue.isFilling).toBe(false);
});

test('giving up on a batch, or on all, counts each record', () => {
  const { queue, counts } = counted();
  for (const records of [2, 3, 4]) queue.add(Buffer.from('x\n'.repeat(records)), records);
  queue.drop();
  expect(counts.dropped).toBe(2);
  queue.abandon();
  expect(counts.dropped).toBe(9);
  expect(queue).toHaveLength(0);
});

test('of a batch that is partly out, only the whole lines are written', () => {
  const { queue, counts } = counted();
  queue.add(Buffer.from('a\nbb\nc\n'), 3);
  queue.consume(4);
  expect(String(queue.at(0)?.bytes)).toBe('\nc\n');
  queue.abandon();
  expect(counts).toEqual({ written: 1, dropped: 2 });
});

test('a record of several lines is not written before its last', () => {
  const { queue, counts } = counted();
  queue.add(Buffer.from('a\nb\nc\n'), 1);
  queue.consume(4);
  expect(counts.written).toBe(0);
});

test('a record that would pass the limit is dropped, though the queue is not full yet', () => {
  const { queue, counts } = counted();
  queue.add(Buffer.alloc(LIMITS.queue * 0.75), 1);
  queue.add(Buffer.alloc(LIMITS.queue / 2), 1);
  expect(counts.dropped).toBe(1);
});

test('it is filling from half its limit on, and no longer when a part is out', () => {
  const { queue } = counted();
  queue.add(Buffer.alloc(LIMITS.queue * 0.75), 1);
  expect(queue.isFilling).toBe(true);
  queue.consume(LIMITS.queue / 2);
  expect(queue.isFilling).toBe(false);
});

test('records that pass through leave no size behind', () => {
  const { queue } = counted();
  for (let index = 0; index < 50_000; index++) {
    queue.add(Buffer.from('a\n'), 1);
    queue.consume();
  }
  expect(queue.isFilling).toBe(false);
});

test('a record is written with its last byte', () => {
  const { queue, counts } = counted();
  queue.add(Buffer.from('a\n'), 1);
  queue.consume(2);
  expect(counts.written).toBe(1);
});

test('a batch that starts with an empty line counts that line', () => {
  const { queue, counts } = counted();
  queue.add(Buffer.from('\na\nb\n'), 3);
  queue.consume(1);
  expect(counts.written).toBe(1);
});

test('what waits can be read in order', () => {
  const { queue } = counted();
  for (const text of ['a', 'b']) queue.add(Buffer.from(text), 1);
  expect(String(queue.at(1)?.bytes)).toBe('b');
});

test.each([
  [undefined, false],
  [true, true],
])('abandon(%s) tells whether the loss was expected', (given, isExpected) => {
  const dropped = jest.fn();
  new Queue({ written: jest.fn(), dropped, fail: jest.fn() }).abandon(given);
  expect(dropped).toHaveBeenCalledWith(0, { isExpected });
});

test('a record that has left no longer counts as waiting', () => {
  const { queue } = counted();
  for (const text of 'abcd') queue.add(Buffer.from(text), 1);
  queue.consume();
  expect(queue).toHaveLength(3);
});

test('a record that has left is not dropped with the rest', () => {
  const { queue, counts } = counted();
  for (const text of 'abcd') queue.add(Buffer.from(text), 1);
  queue.consume();
  queue.abandon();
  expect(counts).toEqual({ written: 1, dropped: 3 });
});

test('an empty queue has nothing to count as written', () => {
  const { queue, counts } = counted();
  queue.consume();
  expect(counts.written).toBe(0);
});

test('records that pass through leave no memory behind', () => {
  v8.setFlagsFromString('--expose-gc');
  const gc = vm.runInNewContext('gc');
  const heapUsed = () => (gc(), process.memoryUsage().heapUsed);
  const { queue } = counted();
  const line = Buffer.from('a\n');
  queue.add(line, 1);
  const before = heapUsed();
  for (let index = 0; index < 500_000; index++) {
    queue.add(line, 1);
    queue.consume();
  }
  expect(heapUsed() - before).toBeLessThan(2_000_000);
  expect(queue).toHaveLength(1);
});
