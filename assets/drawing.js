// Draws an answer's figures and tables once its verdict is on the screen. The details go straight
// into the DOM: as Dash components, their hundreds of cells would be slow.
(() => {
  const IDLE_MS = 700;
  const waiting = new Map();
  let idleTimer;

  const nearby = new IntersectionObserver(
    (entries) => entries.forEach((entry) => entry.isIntersecting && draw(entry.target)),
    { rootMargin: "100px" },
  );

  function draw(element) {
    const props = waiting.get(element);
    if (!props || !window.Plotly) return;
    waiting.delete(element);
    nearby.unobserve(element);
    const layout = { ...props.figure.layout, autosize: true };
    Plotly.newPlot(element, props.figure.data, layout, { ...props.config, responsive: true });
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
    window.Plotly?.purge(element);
  }

  function plot(props) {
    const element = Object.assign(document.createElement("div"), { className: "dash-graph" });
    element.style.height = `${props.style.height}px`;
    element.style.minWidth = `${props.style.minWidth}px`;
    waiting.set(element, props);
    nearby.observe(element);
    return element;
  }

  function follow(event) {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    trendbreak.go(event.currentTarget.href);
  }

  // From Dash's JSON for HTML elements, links and graphs. Text only ever becomes text nodes.
  function nodes(tree) {
    if (tree === null || tree === undefined) return [];
    if (Array.isArray(tree)) return tree.flatMap(nodes);
    if (typeof tree !== "object") return [String(tree)];
    if (tree.type === "Graph") return [plot(tree.props)];
    const { children, className, ...attributes } = tree.props;
    const element = document.createElement(tree.type === "Link" ? "a" : tree.type);
    for (const [name, value] of Object.entries({ class: className, ...attributes })) {
      if (value !== null && value !== undefined) element.setAttribute(name, value);
    }
    if (tree.type === "Link") element.addEventListener("click", follow);
    element.append(...nodes(children));
    return [element];
  }

  function build(details) {
    const container = document.getElementById("details");
    container.querySelectorAll(".dash-graph").forEach(forget);
    container.replaceChildren(...nodes(details));
    drawRestLater(IDLE_MS);
  }

  // An answer that comes before the last was drawn takes its place.
  let next;
  window.dash_clientside.drawing = {
    show({ figure, style, details }) {
      const answer = document.getElementById("answer");
      const mine = (next = {});
      answer.toggleAttribute("data-drawing", true);
      const afterPaint = () => {
        if (mine !== next || !answer.isConnected) return;
        next = null;
        if (figure) trendbreak.setProps("main-figure", { figure, style });
        build(details);
        answer.toggleAttribute("data-drawing", false);
      };
      if (document.hidden) afterPaint();
      else requestAnimationFrame(() => setTimeout(afterPaint));
    },
  };
})();
