// Loaded into the measured server. Between the messages `watch` and `report`, it follows the event loop and the memory.
import { readFileSync, writeFileSync } from 'node:fs';

const isLinux = process.platform === 'linux';
let watched;

function now() {
  const { user, system } = process.cpuUsage();
  const cpu = (user + system) / 1000;
  // Elsewhere a block may also count the work of other threads.
  const ownCpu = isLinux ? parseInt(readFileSync('/proc/thread-self/schedstat', 'utf8')) / 1e6 : cpu;
  return { clock: performance.now(), cpu, ownCpu };
}

/** The clock alone would count the turns of other processes. */
function tick() {
  const [last, next] = [watched.last, now()];
  watched.blockMs = Math.max(watched.blockMs, Math.min(next.clock - last.clock, next.ownCpu - last.ownCpu));
  watched.last = next;
  if (!isLinux) watched.peakBytes = Math.max(watched.peakBytes, process.memoryUsage.rss());
}

function watch() {
  // Makes the kernel forget the earlier peak.
  if (isLinux) writeFileSync('/proc/self/clear_refs', '5');
  const start = now();
  watched = { start, last: start, blockMs: 0, peakBytes: 0, timer: setInterval(tick, 5).unref() };
  return {};
}

function report() {
  tick();
  const { start, last, blockMs, peakBytes, timer } = watched;
  clearInterval(timer);
  const peak = isLinux ? /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1] * 1024 : peakBytes;
  return { blockMs, cpuMs: last.cpu - start.cpu, peakBytes: peak };
}

process.on('message', (message) => {
  if (message === 'watch') process.send(watch());
  if (message === 'report') process.send(report());
});
