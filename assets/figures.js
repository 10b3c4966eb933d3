// What figures do in the browser: set the sample by dragging, open cells, and export as images.
(() => {
  function periodAt(time, frequency) {
    const ordinal = Math.round(time * frequency);
    const year = Math.floor(ordinal / frequency);
    const part = ordinal - year * frequency + 1;
    if (frequency === 12) return `${year}-${String(part).padStart(2, "0")}`;
    return frequency === 4 ? `${year}Q${part}` : String(year);
  }

  window.dash_clientside.figures = {
    selectSample(selection, figure) {
      const calendar = figure?.layout.meta?.calendar;
      if (!selection?.range || !calendar) return;
      const within = (time) => Math.min(Math.max(time, calendar.first), calendar.last);
      const [start, end] = [...selection.range.x]
        .sort((a, b) => a - b)
        .map((time) => periodAt(within(time), calendar.frequency));
      if (start !== end) trendbreak.request({ set: { start, end } });
    },
  };

  // Plotly knows which point is under the pointer; a figure's `meta.links` say where it leads.
  document.addEventListener(
    "click",
    (event) => {
      const plot = event.target.closest(".js-plotly-plot");
      const address = plot?.layout.meta?.links?.[plot._hoverdata?.[0]?.customdata];
      if (address) trendbreak.go(address);
    },
    true,
  );

  trendbreak.onClick("data-image", (button, format) => {
    const plot = button.closest("figure").querySelector(".js-plotly-plot");
    const layout = { ...plot.layout, ...plot.layout.meta.paper };
    const size = { width: 1000, height: layout.height, scale: format === "png" ? 3 : 1 };
    const filename = `trendbreak-${button.dataset.name}`;
    Plotly.downloadImage({ data: plot.data, layout }, { format, filename, ...size });
  });
})();
