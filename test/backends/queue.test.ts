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
