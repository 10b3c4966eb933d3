// What the other scripts share. Dash loads assets in the order of their names.
window.dash_clientside = window.dash_clientside || {};

window.trendbreak = {
  requests: 0,

  setProps(id, props) {
    window.dash_clientside.set_props(id, props);
  },

  // An address within the app, under whatever prefix it is hosted.
  url(path) {
    const config = JSON.parse(document.getElementById("_dash-config").textContent);
    return config.requests_pathname_prefix + path;
  },

  // Ask the open page for a button's `action`, to `set` settings, or to show a `problem`.
  request(wish) {
    this.setProps("request", { data: { ...wish, number: ++this.requests } });
  },

  // A bar for work that the browser itself follows. With no share done, it only shows activity.
  progressBar(label, cancel) {
    const part = (tag, properties) => Object.assign(document.createElement(tag), properties);
    const text = part("span", { className: "progress-label", textContent: label });
    const meter = part("progress", { title: "Progress" });
    const bar = document.body.appendChild(part("div", { className: "progress running", role: "status" }));
    bar.append(text, meter);
    if (cancel) bar.append(part("button", { className: "quiet-button", textContent: "Cancel", onclick: cancel }));
    return {
      show(share, words) {
        text.textContent = words || label;
        if (share > 0) meter.value = share;
        else meter.removeAttribute("value");
      },
      remove: () => bar.remove(),
    };
  },

  // Handle clicks on every element, present or future, that has this attribute.
  onClick(attribute, handle) {
    document.addEventListener("click", (event) => {
      const element = event.target.closest(`[${attribute}]`);
      if (element) handle(element, element.getAttribute(attribute));
    });
  },
};

trendbreak.onClick("data-action", (_, action) => trendbreak.request({ action }));
trendbreak.onClick("data-set", (_, settings) => trendbreak.request({ set: JSON.parse(settings) }));
