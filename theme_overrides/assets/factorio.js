// Filters for hubs and long lists. Every page reads without them.
(() => {
  const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/[\s_-]+/g, " ");

  // `choice` is "most:N" for what needs no pack after the Nth, or "needs:N".
  function fitsPack(packs, choice) {
    const [test, pack] = choice.split(":");
    if (!test) return true;
    if (packs === null) return false;
    return test === "needs" ? packs.includes(Number(pack)) : packs.every((one) => one <= Number(pack));
  }

  function filter(area) {
    const value = (name) => area.querySelector(`.fx-controls [name="${name}"]`)?.value ?? "";
    let entries;
    area.querySelector(".fx-controls").addEventListener("input", () => {
      entries ??= [...area.querySelectorAll(".fx-entry, .fx-refs > .fx-ref")].map((element) => {
        const internal = decodeURIComponent(element.getAttribute("href") ?? "").replace(/\.html$|\/$/, "").split("/").pop();
        const packs = element.dataset.p?.split(" ").filter(Boolean).map(Number) ?? null;
        return { element, packs, text: fold(`${element.textContent} ${internal}`) };
      });
      const [words, pack, mod] = [fold(value("text")).split(" "), value("pack"), value("mod")];
      let count = 0;
      for (const { element, packs, text } of entries) {
        const fits = words.every((word) => text.includes(word)) && fitsPack(packs, pack) && (!mod || element.dataset.m === mod);
        if (element.hidden === fits) element.hidden = !fits;
        count += fits;
      }
      for (const group of area.querySelectorAll(".fx-grid, .fx-group, .fx-part")) {
        group.hidden = !group.querySelector(".fx-entry:not([hidden]), .fx-refs > .fx-ref:not([hidden])");
      }
      area.querySelector("output").textContent = `${count} of ${entries.length}`;
    });
  }

  // On a narrow screen, start at the node that the page is about.
  function showCurrent(diagram) {
    const current = diagram.querySelector(".fx-current")?.getBoundingClientRect();
    if (current) diagram.scrollLeft += current.right + 24 - diagram.getBoundingClientRect().right;
  }

  function start() {
    document.querySelectorAll("[data-fx-filter]").forEach(filter);
    document.querySelectorAll(".fx-diagram").forEach(showCurrent);
  }

  // Material's instant navigation swaps pages without loading scripts again.
  if (window.document$) document$.subscribe(start);
  else start();
})();
