// Shows an answer in the order of its worth: the words, the main figure, and then the details.
(() => {
  const WIDE = 900;
  const LEAST_HEIGHT = 300;
  const ROOM_FOR_CAUTIONS = 130;
  const PROJECTED_TYPE = 16;
  const isPresenting = () => "presenting" in document.documentElement.dataset;
  const byId = (id) => document.getElementById(id);
  const painted = () =>
    new Promise((resolve) => (document.hidden ? resolve() : requestAnimationFrame(() => setTimeout(resolve))));
  let current, lastCall;

  // As much of its own height as leaves the whole figure on the first screen.
  function fittingHeight(plot, naturalHeight) {
    if (innerWidth <= WIDE) return naturalHeight;
    const below = byId("main-caption").offsetHeight + 16;
    const room = innerHeight - (plot.getBoundingClientRect().top + scrollY) - below;
    const wanted = isPresenting() ? room : naturalHeight;
    const cautions = Math.min(byId("cautions").offsetHeight, ROOM_FOR_CAUTIONS);
    const least = Math.min(naturalHeight, Math.max(LEAST_HEIGHT, naturalHeight / 2));
    return Math.floor(Math.max(Math.min(wanted, room - cautions), least));
  }

  function withLargeType(layout) {
    const large = (part) => ({ ...part, font: { ...part?.font, size: PROJECTED_TYPE } });
    const axes = Object.entries(layout).filter(([key]) => /^[xy]axis/.test(key));
    const titled = axes.map(([key, axis]) => [key, { ...axis, title: large(axis.title) }]);
    const annotations = layout.annotations.map(large);
    return { ...large(layout), ...Object.fromEntries(titled), legend: large(layout.legend), annotations };
  }

  async function drawFigure(plot, { data, layout, config }) {
    const isNew = !plot.layout;
    plot.style.minWidth = `${layout.meta?.least_width ?? 0}px`;
    const typed = isPresenting() && innerWidth > WIDE ? withLargeType(layout) : layout;
    const sized = trendbreak.fitted(typed, plot, fittingHeight(plot, layout.height));
    await trendbreak.plot(plot, data, { ...sized, width: plot.clientWidth }, config);
    if (isNew) plot.on?.("plotly_selected", (selection) => trendbreak.selectSample(selection, plot));
  }

  addEventListener("resize", () => {
    const plot = byId("main-figure");
    if (plot?.layout) drawFigure(plot, current.figure);
  });

  function fillPlaces(places) {
    for (const [id, tree] of Object.entries(places)) trendbreak.fill(byId(id), tree);
  }

  // Resolves once the figure is drawn. An answer that comes sooner takes its place.
  async function draw(drawing, answer) {
    if (drawing.key === answer.dataset.key) return;
    [current, answer.dataset.key] = [drawing, drawing.key];
    const isWanted = () => drawing === current && answer.isConnected;
    fillPlaces(drawing.places);
    answer.toggleAttribute("data-drawing", true);
    await Promise.all([trendbreak.plotly(), painted()]);
    if (isWanted()) await drawFigure(byId("main-figure"), drawing.figure);
    painted().then(async () => {
      const details = isWanted() && (drawing.details ?? (await fetched(drawing.details_at)));
      if (!isWanted()) return;
      trendbreak.fill(byId("details"), details);
      answer.toggleAttribute("data-drawing", false);
    });
  }

  async function fetched(address) {
    try {
      const reply = await fetch(address);
      if (reply.ok) return await reply.json();
    } catch {
      // Said below.
    }
    const children = "The tables and further figures did not arrive. Reload the page for them.";
    return { type: "P", props: { children, className: "notice" } };
  }

  function show(status, drawing) {
    const answer = byId("answer");
    fillPlaces(status.places);
    answer.className = status.freshness;
    return drawing && draw(drawing, answer);
  }

  // Dash takes longer to hand on a reply than the server took to write it, so the reply is shown
  // first. Should Dash then drop it as overtaken, its next call of `show` puts that right.
  const send = window.fetch.bind(window);
  window.fetch = async (address, options) => {
    const answer = byId("answer");
    if (!answer || !options?.body?.includes?.("..drawing.data")) return send(address, options);
    const call = (lastCall = send(address, options));
    const reply = await call;
    if (reply.status !== 200) return reply;
    const { status, drawing } = (await reply.clone().json()).response;
    if (drawing && call === lastCall && answer.isConnected) {
      await show(status.data, drawing.data);
      await painted();
    }
    return reply;
  };

  window.dash_clientside.answer = {
    show(state, status, drawing) {
      show(status, drawing);
      dash_clientside.navigation.record(state);
      return dash_clientside.no_update;
    },
  };
})();
