// The maps page: a click or a dragged box picks a series, and fields are uploaded or downloaded.
(() => {
  const rounded = (degrees) => Math.round(100 * degrees) / 100;
  const within = ([low, high], ends) =>
    ends.map((end) => rounded(Math.min(Math.max(end, low), high))).sort((a, b) => a - b);
  const listening = new WeakSet();

  // The series comes under the map, which may be below the fold.
  function pick(place) {
    trendbreak.request({ set: { point: null, box: null, ...place } });
    const details = document.getElementById("details");
    const drawn = new MutationObserver(() => {
      const card = details.querySelector('[data-name="picked"]')?.closest("figure");
      (card ?? document.getElementById("cautions")).scrollIntoView({ block: "nearest", behavior: "smooth" });
      drawn.disconnect();
    });
    drawn.observe(details, { childList: true });
  }

  function listen({ target }) {
    const plot = target.closest?.(".js-plotly-plot");
    if (!plot?.layout?.meta?.map || listening.has(plot)) return;
    listening.add(plot);
    plot.on("plotly_click", ({ points: [cell] }) => pick({ point: { lat: rounded(cell.y), lon: rounded(cell.x) } }));
    plot.on("plotly_selected", (selection) => {
      if (!selection?.range) return;
      const { xaxis, yaxis } = plot.layout;
      pick({ box: { lat: within(yaxis.range, selection.range.y), lon: within(xaxis.range, selection.range.x) } });
    });
  }
  document.addEventListener("pointerdown", listen, true);

  function open(button, field, error) {
    if (!button.isConnected && !document.querySelector("[data-upload-field]")) return;
    if (error) trendbreak.request({ problem: { message: error, field: "field" } });
    else if (field) trendbreak.request({ set: { ...JSON.parse(button.dataset.afresh), field } });
  }

  async function bring(button, file) {
    const { upload, error } = await trendbreak.upload(file, file.name, "field");
    open(button, upload && { upload }, error);
  }

  trendbreak.onClick("data-upload-field", (button) => {
    const chooser = Object.assign(document.createElement("input"), { type: "file" });
    chooser.onchange = () => bring(button, chooser.files[0]);
    chooser.click();
  });

  for (const kind of ["dragover", "drop"]) {
    document.addEventListener(kind, (event) => {
      const button = document.querySelector("[data-upload-field]");
      if (!button || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (kind === "drop" && event.dataTransfer.files[0]) bring(button, event.dataTransfer.files[0]);
    });
  }

  trendbreak.onClick("data-download-field", async (button, id) => {
    const ask = async (path, method) => (await fetch(trendbreak.url(`api/${path}`), { method })).json();
    let job;
    const bar = trendbreak.progressBar("Downloading", () => job && ask(`jobs/${job.id}`, "DELETE"));
    try {
      job = await ask(`fields/${encodeURIComponent(id)}/download`, "POST");
      while (["queued", "running"].includes(job.state)) {
        bar.show(job.progress, job.label);
        await new Promise((resolve) => setTimeout(resolve, 300));
        job = await ask(`jobs/${job.id}`, "GET");
      }
      open(button, job.result && { catalog: id, download: job.result.hash }, job.error);
    } catch {
      open(button, null, "The server stopped answering during the download. Try again.");
    } finally {
      bar.remove();
    }
  });
})();
