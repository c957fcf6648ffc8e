import { expect, it, onTestFinished, vi } from 'vitest';
import { coloursFor, progress } from '../../src/cli/terminal.js';

function output(isTTY) {
  const written = [];
  return { isTTY, columns: 8, written, write: (text) => written.push(text) };
}

it.each([
  [true, {}, '\u001b[31mx\u001b[39m'],
  [true, { NO_COLOR: '' }, '\u001b[31mx\u001b[39m'],
  [true, { NO_COLOR: '1' }, 'x'],
  [true, { TERM: 'dumb' }, 'x'],
  [true, { FORCE_COLOR: '0' }, 'x'],
  [false, {}, 'x'],
  [false, { FORCE_COLOR: '1' }, '\u001b[31mx\u001b[39m'],
  [false, { FORCE_COLOR: '1', NO_COLOR: '1' }, 'x'],
])('with a terminal: %s, and %j, writes %j', (isTTY, environment, expected) => {
  expect(coloursFor(output(isTTY), environment).red('x')).toBe(expected);
});

it('keeps progress to one line of a terminal, and clears it', () => {
  vi.stubEnv('TERM', 'xterm');
  onTestFinished(() => void vi.unstubAllEnvs());
  const terminal = output(true);
  const { update, stop } = progress('One', terminal);
  update('Two\nand more');
  stop();
  expect(terminal.written).toEqual(['\r\u001b[2KOne', '\r\u001b[2KTwo and', '\r\u001b[2K']);
});

it('logs progress only every five seconds', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const log = output(false);
  const { update } = progress('0', log);
  for (let second = 1; second <= 11; second++) {
    vi.advanceTimersByTime(1000);
    update(String(second));
  }
  expect(log.written).toEqual(['5\n', '10\n']);
});
