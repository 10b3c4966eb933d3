// The address bar holds the page's state: reload, Back and a pasted link all restore it.
(() => {
  let visits = 0;
  let recordedAt = -Infinity;
  const isSliding = () => document.activeElement?.getAttribute("role") === "slider";
  const bare = (path) => path.replace(/\/$/, "");

  let isPreview;

  function here() {
    isPreview = new URLSearchParams(location.search).has("preview"); // to look is not to choose
    return { path: location.pathname, search: location.search, visit: ++visits, ...trendbreak.recall() };
  }

  function markMenu() {
    const path = bare(location.pathname);
    for (const link of document.querySelectorAll("#menu a, .tabs a")) {
      const isWithin = link.closest("#menu") && path.startsWith(`${link.pathname}/`);
      if (link.pathname === path || isWithin) link.setAttribute("aria-current", "page");
      else link.removeAttribute("aria-current");
    }
    const current = document.querySelector("#menu [aria-current]");
    current?.parentElement.scrollTo(current.offsetLeft - innerWidth / 3, 0);
  }

  // On a narrow screen the settings stand above the answer, so they start folded.
  const narrow = matchMedia("(max-width: 900px)");
  function foldSettings() {
    for (const settings of document.querySelectorAll("details.settings")) settings.open = !narrow.matches;
  }
  narrow.addEventListener("change", foldSettings);

  function navigate() {
    markMenu();
    trendbreak.setProps("address", { data: here() });
  }

  window.addEventListener("popstate", () => location.hash === "#page" || navigate());
  window.addEventListener("_dashprivate_pushstate", navigate); // sent by dcc.Link

  trendbreak.go = (address) => {
    history.pushState({}, "", address);
    scrollTo(0, 0);
    navigate();
  };

  window.dash_clientside.navigation = {
    start() {
      markMenu();
      trendbreak.markPresenting();
      return here();
    },

    // The page has changed its own state, so only the address has to follow.
    record(state) {
      if (!state || (state.visit ?? visits) !== visits) return;
      trendbreak.remember(state, isPreview);
      const wanted = new URL(state.address || state.opened_at, location.href);
      if (wanted.href === location.href || bare(wanted.pathname) !== bare(location.pathname)) return;
      // A slider's many positions are one step for Back.
      const isStep = state.address && !(isSliding() && performance.now() - recordedAt < 1500);
      history[isStep ? "pushState" : "replaceState"]({}, "", wanted);
      if (state.address) recordedAt = performance.now();
    },

    entitle() {
      requestAnimationFrame(() => {
        const heading = document.querySelector("#page h1");
        document.title = heading ? `${heading.textContent} · Trendbreak` : "Trendbreak";
        foldSettings();
        markMenu();
      });
    },
  };

  async function copy(button, text) {
    const label = (button.dataset.label ??= button.textContent);
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = label), 2000);
    } catch {
      prompt("Copy this:", text); // browsers keep the clipboard from plain HTTP
    }
  }

  trendbreak.onClick("data-copy", copy);
  trendbreak.onClick("data-copy-link", (button) => copy(button, location.href));
})();
