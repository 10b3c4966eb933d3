// Files that are chosen, dropped or pasted, and the search of the catalogue.
(() => {
  // A page that takes files names the page on which they open.
  const browser = () => document.querySelector("[data-files-open]");
  const complain = (message) => trendbreak.request({ problem: { message } });

  async function bring(content, name) {
    browser()?.setAttribute("aria-busy", "true");
    const { upload, error } = await trendbreak.upload(content, name);
    if (!browser()) return;
    browser().removeAttribute("aria-busy");
    if (error) return complain(error);
    trendbreak.go(`${browser().dataset.filesOpen}?series=${encodeURIComponent(JSON.stringify({ upload }))}`);
  }

  trendbreak.onClick("data-open-file", () => {
    const chooser = Object.assign(document.createElement("input"), { type: "file" });
    chooser.onchange = () => bring(chooser.files[0], chooser.files[0].name);
    chooser.click();
  });

  trendbreak.onClick("data-paste", (_, id) => {
    const text = document.getElementById(id).value;
    if (text.trim()) bring(text, "Pasted text");
    else complain("Paste a table into the box first.");
  });

  for (const kind of ["dragover", "drop"]) {
    document.addEventListener(kind, (event) => {
      if (!browser() || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      const [file] = event.dataTransfer.files;
      if (kind === "drop" && file) bring(file, file.name);
    });
  }

  trendbreak.onClick("data-delete", (button, hash) => {
    const question = `${button.getAttribute("aria-label")}? Links that use it will stop working.`;
    if (confirm(question)) trendbreak.request({ delete: hash });
  });
  trendbreak.onClick("data-download", (_, ids) => trendbreak.request({ download: ids.split(" ") }));

  document.addEventListener("input", ({ target }) => {
    if (target.id !== "catalogue-search") return;
    const words = target.value.toLowerCase().split(/\s+/);
    for (const row of document.querySelectorAll("[data-entry]")) {
      const text = `${row.dataset.entry} ${row.textContent}`.toLowerCase();
      row.hidden = !words.every((word) => text.includes(word));
    }
  });
})();
