// A callback that needs a file which a job is still reading gets a 202 (trendbreak/web/parsing.py).
// It is sent again once that job has ended, so to Dash it is only a slow callback.
(() => {
  const send = window.fetch.bind(window);
  const latest = new Map();
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

  async function waitFor(job, isWanted) {
    const bar = trendbreak.progressBar("Reading the file");
    for (let wait = 50; isWanted(); wait = Math.min(wait * 1.4, 500)) {
      await pause(wait);
      const { state, place } = await trendbreak.statusOf(job);
      if (!["queued", "running"].includes(state)) break;
      bar.show(0, place && `Waiting to read the file: number ${place} in line`);
    }
    bar.remove();
  }

  async function callBack(address, options) {
    const output = /"output":"(?:[^"\\]|\\.)*"/.exec(options.body)?.[0];
    const [call, path, awaited] = [Symbol(), location.pathname, ["none"]];
    latest.set(output, call);
    const isWanted = () => latest.get(output) === call && location.pathname === path;
    do {
      const headers = new Headers(options.headers);
      headers.set("Trendbreak-Awaited", awaited.join());
      const reply = await send(address, { ...options, headers });
      if (reply.status !== 202) return reply;
      awaited.push((await reply.json()).job);
      await waitFor(awaited.at(-1), isWanted);
    } while (isWanted());
    return new Response(null, { status: 204 }); // which tells Dash to change nothing
  }

  window.fetch = (address, options) =>
    String(address).includes("_dash-update-component") ? callBack(address, options) : send(address, options);
})();
