// What figures do in the browser: set the sample by dragging, open cells, and export as images.
(() => {
  function periodAt(time, frequency) {
    const ordinal = Math.round(time * frequency);
    const year = Math.floor(ordinal / frequency);
    const part = ordinal - year * frequency + 1;
    if (frequency === 12) return `${year}-${String(part).padStart(2, "0")}`;
    return frequency === 4 ? `${year}Q${part}` : String(year);
  }

  // The ends of a dragged range, earlier first. An axis shows periods, days, years or ages.
  function datesOf(range, { first, last, frequency, scale }) {
    const ends = range
      .map((x) => (x < first ? first : x > last ? last : x))
      .sort((a, b) => (a < b ? -1 : 1));
    if (!scale) return ends.map((time) => periodAt(time, frequency));
    if (typeof first === "string") return ends.map((day) => day.slice(0, 10));
    const step = 10 ** -scale.decimals;
    const texts = [Math.floor(ends[0] / step), Math.ceil(ends[1] / step)].map(
      (steps) => (steps * step).toFixed(scale.decimals) + scale.suffix,
    );
    return scale.suffix ? texts.reverse() : texts;
  }

  trendbreak.selectSample = (selection, plot) => {
    const calendar = plot.layout.meta?.calendar;
    if (!selection?.range || !calendar) return;
    const [start, end] = datesOf(selection.range.x, calendar);
    if (start !== end) trendbreak.request({ set: { start, end } });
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
