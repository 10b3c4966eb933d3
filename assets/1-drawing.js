// Dash's JSON for HTML elements, links and graphs, put straight into the DOM: as Dash components,
// an answer's hundreds of cells would be slow. Graphs are drawn as they come into view.
(() => {
  const IDLE_MS = 700;
  const NARROW = 640;
  const waiting = new Map();
  let idleTimer, loading;

  const nearby = new IntersectionObserver(
    (entries) => entries.forEach((entry) => entry.isIntersecting && draw(entry.target)),
    { rootMargin: "100px" },
  );

  function plotly() {
    if (window.Plotly) return Promise.resolve(window.Plotly);
    return (loading ??= new Promise((resolve) => {
      const src = document.getElementById("plotly-source").href;
      const onload = () => resolve(window.Plotly);
      document.head.append(Object.assign(document.createElement("script"), { src, onload }));
    }));
  }

  // A layout at most so high. A map keeps its shape, and on a phone its legend takes a line a key.
  // Plotly writes into the axes that it is given, so a map's are copied.
  function fitted(layout, element, most) {
    let changes = { height: most };
    if (layout.meta?.map) {
      const { aspect, keys } = layout.meta.map;
      const isNarrow = element.clientWidth < NARROW;
      const margin = { ...layout.margin, ...(isNarrow && { l: 36, r: 4, b: layout.margin.b + 20 * (keys - 1) }) };
      const own = margin.t + margin.b + aspect * (element.clientWidth - margin.l - margin.r);
      const axis = (given) => ({ ...structuredClone(given), ...(isNarrow && { tickfont: { size: 10 } }) });
      changes = { height: Math.min(most, Math.round(own)), margin, xaxis: axis(layout.xaxis), yaxis: axis(layout.yaxis) };
    }
    element.style.height = `${changes.height}px`;
    return { ...layout, ...changes };
  }

  // Plotly draws in steps, and fails if a graph is redrawn or removed between two of them.
  const turns = new Map();
  function inTurn(element, act) {
    const turn = (turns.get(element) ?? plotly()).then(act, act);
    turns.set(element, turn);
    return turn;
  }

  function plot(element, data, layout, config) {
    for (const other of turns.keys()) if (!other.isConnected) forget(other);
    return inTurn(element, () => element.isConnected && Plotly.react(element, data, layout, config));
  }

  function draw(element) {
    const props = waiting.get(element);
    if (!props) return;
    waiting.delete(element);
    nearby.unobserve(element);
    const layout = { ...fitted(props.figure.layout, element, props.style.height), autosize: true };
    plot(element, props.figure.data, layout, { ...props.config, responsive: true });
  }

  // One at a time, so that the page stays responsive.
  function drawRestLater(wait) {
    clearTimeout(idleTimer);
    idleTimer = setTimeout(() => {
      const [next] = waiting.keys();
      if (!next) return;
      if (next.isConnected) draw(next);
      else forget(next);
      drawRestLater(30);
    }, wait);
  }

  function forget(element) {
    waiting.delete(element);
    nearby.unobserve(element);
    if (turns.has(element)) inTurn(element, () => Plotly.purge(element));
    turns.delete(element);
  }

  function graph(props) {
    const element = Object.assign(document.createElement("div"), { className: "dash-graph" });
    element.style.height = `${props.style.height}px`;
    element.style.minWidth = `${props.style.minWidth}px`;
    waiting.set(element, props);
    nearby.observe(element);
    drawRestLater(IDLE_MS);
    return element;
  }

  function follow(event) {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    trendbreak.go(event.currentTarget.href);
  }

  // Text only ever becomes text nodes.
  function nodes(tree) {
    if (tree === null || tree === undefined) return [];
    if (Array.isArray(tree)) return tree.flatMap(nodes);
    if (typeof tree !== "object") return [String(tree)];
    if (tree.type === "Graph") return [graph(tree.props)];
    const { children, className, ...attributes } = tree.props;
    const element = document.createElement(tree.type === "Link" ? "a" : tree.type);
    for (const [name, value] of Object.entries({ class: className, ...attributes })) {
      if (value !== null && value !== undefined) element.setAttribute(name, value);
    }
    if (tree.type === "Link") element.addEventListener("click", follow);
    element.append(...nodes(children));
    return [element];
  }

  // What is already there stays, with its focus, and is not read out again.
  const filled = new WeakMap();
  function fill(container, tree) {
    const text = JSON.stringify(tree);
    if (filled.get(container) === text) return;
    filled.set(container, text);
    container.querySelectorAll(".dash-graph").forEach(forget);
    container.replaceChildren(...nodes(tree));
  }

  Object.assign(trendbreak, { plotly, plot, fill, fitted });
})();
