// Present: large type, with the figure beside its controls. The tab remembers it.
(() => {
  const root = document.documentElement;
  root.toggleAttribute("data-presenting", sessionStorage.getItem("presenting") === "true");

  trendbreak.markPresenting = () => {
    const button = document.querySelector("[data-present]");
    button?.setAttribute("aria-pressed", root.hasAttribute("data-presenting"));
  };

  trendbreak.onClick("data-present", () => {
    sessionStorage.setItem("presenting", root.toggleAttribute("data-presenting"));
    trendbreak.markPresenting();
    dispatchEvent(new Event("resize"));
  });
})();
