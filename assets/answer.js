// Shows an answer in the order of its worth: the words, the main figure, and then the details.
(() => {
  const WIDE = 900;
  const LEAST_HEIGHT = 300;
  const ROOM_FOR_CAUTIONS = 130;
  const byId = (id) => document.getElementById(id);
  const painted = () =>
    new Promise((resolve) => (document.hidden ? resolve() : requestAnimationFrame(() => setTimeout(resolve))));
  let current, naturalHeight, map;

  // As much of its own height as leaves the whole figure on the first screen.
  function fittingHeight(plot) {
    if (innerWidth <= WIDE) return naturalHeight;
    const below = byId("main-caption").offsetHeight + 16;
    const room = innerHeight - (plot.getBoundingClientRect().top + scrollY) - below;
    const wanted = "presenting" in document.documentElement.dataset ? room : naturalHeight;
    const cautions = Math.min(byId("cautions").offsetHeight, ROOM_FOR_CAUTIONS);
    const least = Math.min(naturalHeight, Math.max(LEAST_HEIGHT, naturalHeight / 2));
    return Math.floor(Math.max(Math.min(wanted, room - cautions), least));
  }

  function sized(plot) {
    const height = Math.min(fittingHeight(plot), trendbreak.heightOfMap(plot, map));
    plot.style.height = `${height}px`;
    return { height, width: plot.clientWidth };
  }

  async function drawFigure(plot, { data, layout, config }) {
    const isNew = !plot.layout;
    naturalHeight = layout.height;
    map = layout.meta?.map;
    plot.style.minWidth = `${layout.meta?.least_width ?? 0}px`;
    await Plotly.react(plot, data, { ...layout, ...sized(plot) }, config);
    if (isNew) plot.on("plotly_selected", (selection) => trendbreak.selectSample(selection, plot));
  }

  addEventListener("resize", () => {
    const plot = byId("main-figure");
    if (plot?.layout) Plotly.relayout(plot, sized(plot));
  });

  function fillPlaces(places) {
    for (const [id, tree] of Object.entries(places)) trendbreak.fill(byId(id), tree);
  }

  // An answer that comes before the last was drawn takes its place.
  async function draw(drawing, answer) {
    const isWanted = () => drawing === current && answer.isConnected;
    fillPlaces(drawing.places);
    answer.toggleAttribute("data-drawing", true);
    await Promise.all([trendbreak.plotly(), painted()]);
    if (isWanted()) await drawFigure(byId("main-figure"), drawing.figure).then(painted);
    if (!isWanted()) return;
    trendbreak.fill(byId("details"), drawing.details);
    answer.toggleAttribute("data-drawing", false);
  }

  window.dash_clientside.answer = {
    show(state, status, drawing) {
      const answer = byId("answer");
      fillPlaces(status.places);
      answer.className = status.freshness;
      if (drawing && drawing !== current) draw((current = drawing), answer);
      dash_clientside.navigation.record(state);
      return dash_clientside.no_update;
    },
  };
})();
