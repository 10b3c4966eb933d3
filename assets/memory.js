// What a tab remembers: its working series, and each analysis page as it was left.
// pages/parts/working.py decides what they are.
(() => {
  const recall = () => ({ working: null, pages: {}, ...JSON.parse(sessionStorage.getItem("memory")) });
  const source = (series) => series && (series.upload ?? series.catalog);

  function remember(state, isPreview) {
    const memory = recall();
    if (state.page) {
      memory.working = state.working;
      delete memory.pages[state.page]; // so that the latest comes last
      memory.pages[state.page] = { spec: state.last_valid, example: state.example };
    } else if (state.series && (state.address || !isPreview)) {
      const isSame = source(state.series) === source(memory.working?.series);
      memory.working = { ...(isSame && memory.working), series: state.series, is_own: true };
    }
    sessionStorage.setItem("memory", JSON.stringify(memory));
  }

  Object.assign(trendbreak, { recall, remember });
})();
