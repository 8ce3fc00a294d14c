
"use strict";
(() => {
  const tools = document.getElementById("tools");
  if (!tools) return;
  const search = document.getElementById("search");
  const filter = document.getElementById("filter");
  const showing = document.getElementById("showing");

  // "muller" finds Müller.
  const fold = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  const count = (n) => n.toLocaleString("en");
  const containers = document.querySelectorAll("main section, .rows");
  const rows = Array.from(document.querySelectorAll("tbody tr"), (element) => ({
    element,
    tags: element.dataset.tags.split(" "),
    text: fold(element.textContent),
  }));

  function update() {
    const words = fold(search.value).split(/\s+/).filter(Boolean);
    const tag = filter.value;
    const narrowed = words.length > 0 || tag !== "";
    let shown = 0;
    for (const row of rows) {
      const matches = (!tag || row.tags.includes(tag)) && words.every((word) => row.text.includes(word));
      row.element.classList.toggle("filtered", !matches);
      if (matches) shown++;
    }
    for (const container of containers) {
      container.classList.toggle("filtered", narrowed && !container.querySelector("tbody tr:not(.filtered)"));
    }
    document.body.classList.toggle("narrowed", narrowed);
    showing.textContent = narrowed ? `Showing ${count(shown)} of ${count(rows.length)}` : "";
  }

  // Laying out thousands of rows after every key would make typing lag.
  let timer;
  search.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(update, 120);
  });
  filter.addEventListener("change", update);

  // A link may lead to a row or a section that the filter is hiding.
  document.addEventListener("click", (event) => {
    if (!event.target.closest("a")) return;
    search.value = filter.value = "";
    update();
  });
  tools.hidden = false;
})();
