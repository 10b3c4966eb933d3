// Polls the status of a page's jobs, one request at a time, and ticks when there is news.
(() => {
  const watches = new Map();
  const LIVE_TICK_MS = 900;
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const barOf = (name) => document.querySelector(`[data-progress="${name}"]`);
  const tick = (name) => trendbreak.setProps({ tick: name }, { data: performance.now() });

  async function statusOf(job) {
    try {
      const reply = await fetch(trendbreak.url(`api/jobs/${job}/status`));
      if (reply.status === 401) location.reload(); // to the sign-in page
      if (reply.status === 404) return { state: "unknown" };
      if (reply.ok) return await reply.json();
    } catch {
      // The server is restarting or the network is down: the job may well survive both.
    }
    return { state: "running", label: "Waiting for the server to answer" };
  }

  trendbreak.statusOf = statusOf;

  function show(name, status) {
    const bar = barOf(name);
    if (!bar) return;
    bar.classList.toggle("running", Boolean(status));
    if (!status) return;
    const place = status.state === "queued" && status.place;
    const label = place ? `Waiting: number ${place} in line` : status.label || "Computing";
    bar.querySelector(".progress-label").textContent = label;
    if (status.progress > 0) bar.querySelector("progress").value = status.progress;
    else bar.querySelector("progress").removeAttribute("value");
  }

  async function follow(name, watch) {
    const current = () => watches.get(name) === watch && barOf(name);
    const started = performance.now();
    for (let wait = 15; ; wait = Math.min(wait * 1.4, 500)) {
      await pause(wait);
      for (const job of watch.jobs) {
        if (!current()) return;
        const status = await statusOf(job);
        if (!current()) return;
        if (!["queued", "running"].includes(status.state)) return tick(name);
        if (job !== watch.progress) continue;
        show(name, status);
        const isDue = performance.now() - started > LIVE_TICK_MS;
        if (watch.live && isDue && status.progress > 0) return tick(name);
      }
    }
  }

  window.dash_clientside.jobs = {
    watch(watch, id) {
      watches.set(id.watch, watch);
      if (!watch?.progress) show(id.watch, null);
      if (watch?.jobs.length) follow(id.watch, watch);
    },
  };

  trendbreak.onClick("data-cancel", async (_, name) => {
    const jobs = watches.get(name)?.jobs ?? [];
    await Promise.all(jobs.map((job) => fetch(trendbreak.url(`api/jobs/${job}`), { method: "DELETE" })));
    if (name === "answer") trendbreak.request({ action: "cancel" });
    else tick(name);
  });
})();
