// Loaded into each measured server, to tell the benchmark its CPU time and its memory.
process.on('message', (message) => {
  if (message !== 'usage') return;
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  process.send({
    cpuMicroseconds: userCPUTime + systemCPUTime,
    rss: process.memoryUsage.rss(),
    peakRss: maxRSS * 1024,
  });
});
process.on('disconnect', () => process.exit());
