// Gathers the site's pages into one document, with a title page and contents, for publishing/pdf.py to print.
(() => {
  "use strict";
  const HERE = document.currentScript.src;
  // Both papers get the same width of text, so that lines break alike.
  const SIDE_MARGINS = { a4: "20mm", letter: "22.95mm" };
  const WHERE_SOLUTIONS_ARE = {
    under: "Each question is followed by its hints and solution.",
    back: "The questions' hints and solutions are at the back.",
    none: "The questions' hints and solutions are left out.",
  };
  const book = (window.mg1edu ??= {});

  function element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  const load = (tag, properties) =>
    new Promise((resolve, reject) => {
      const onerror = () => reject(new Error(`cannot load ${properties.src ?? properties.href}`));
      document.head.append(element(tag, { ...properties, onload: resolve, onerror }));
    });
  const script = (path) => load("script", { src: new URL(path, HERE) });
  const words = (node) => node?.textContent.trim().replace(/\s+/g, " ") ?? "";
  const plainTitle = (heading) => words(heading).replace(/\\[()]?/g, ""); // without the marks of TeX
  const fileOf = (address) => decodeURIComponent(new URL(address).pathname);

  function parse({ address, source }, index) {
    const tree = new DOMParser().parseFromString(source, "text/html");
    tree.head.prepend(element("base", { href: address }));
    return { tree, file: fileOf(address), id: `page${index}`, article: tree.querySelector("article.bd-article") };
  }

  // Ids such as "exercises" recur in every chapter, so each gets a prefix. A PDF's link targets need plain characters.
  const idWithin = (page, id) => `${page.id}-${id.replace(/[^\w-]/g, (sign) => `_${sign.charCodeAt(0)}_`)}`;

  function makeIdsUnique(page) {
    for (const node of page.article.querySelectorAll("[id]:not(svg *)")) node.id = idWithin(page, node.id);
    page.article.querySelectorAll("svg:has([id])").forEach((drawing, n) => {
      drawing.innerHTML = drawing.innerHTML.replace(/( id="|href="#|url\(#)/g, `$1${page.id}-${n}-`);
    });
  }

  function relink(page, pages) {
    for (const link of page.article.querySelectorAll("a[href]:not(svg *)")) {
      const target = link.protocol === "file:" && pages.find(({ file }) => file === fileOf(link.href));
      const fragment = decodeURIComponent(link.hash.slice(1));
      if (target) link.setAttribute("href", `#${fragment ? idWithin(target, fragment) : target.id}`);
      else if (link.protocol === "file:" || /^(localhost|127\..*|\[::1\])$/.test(link.hostname)) link.replaceWith(...link.childNodes);
    }
  }

  // Printing never uses the network. Any media other than a local image is replaced by its name.
  function localize(page, warnings) {
    for (const node of page.article.querySelectorAll("img, iframe, video, audio, embed")) {
      const address = node.src || node.querySelector("source")?.src || "";
      if (node.tagName === "IMG" && /^(file|data):/.test(address)) {
        Object.assign(node, { src: address, loading: "eager" });
        continue;
      }
      const name = address.startsWith("http") ? address : address.split("/").pop();
      warnings.push(`${page.file.split("/").pop()} shows ${name}, which cannot be printed.`);
      node.replaceWith(element("span", { className: "mg-note" }, `[Not printed: ${name}]`));
    }
  }

  function tidy({ article }) {
    article.querySelectorAll(".headerlink, .mg-notebook-line, .toctree-wrapper, .mg-narrow, script:not([type='application/json'])").forEach((node) => node.remove());
    article.querySelectorAll("details").forEach((box) => (box.open = true));
    // Chromium puts a drawing's description in the PDF only if it is on the <svg> itself.
    for (const drawing of article.querySelectorAll(".mg-figure [role=img] > svg")) {
      Object.assign(drawing, { role: "img", ariaLabel: drawing.parentElement.ariaLabel });
      Object.assign(drawing.parentElement, { role: null, ariaLabel: null });
    }
    // An empty cell would come between a heading and the text that it must stay with.
    article.querySelectorAll("div.cell").forEach((cell) => cell.children.length || cell.remove());
  }

  // Hints and solutions are two parts, so that the reader who looks up one does not see the other.
  function backPages(pages) {
    const asking = pages.filter(({ article }) => article.querySelector(".mg-question"));
    return Object.entries(asking.length ? { hints: "Hints", solution: "Solutions" } : {}).map(([id, title]) => {
      const chapters = asking.map((page) => {
        const heading = element("h3", { innerHTML: page.article.querySelector("h1")?.innerHTML ?? "" });
        return element("section", { id: `${id}-for-${page.id}` }, heading);
      });
      const whole = element("section", {}, element("h1", {}, title), ...chapters);
      return { id: `back-${id}`, article: element("article", { className: "bd-article", id: `back-${id}` }, whole) };
    });
  }

  function contents(pages) {
    const sidebar = [...pages[0].tree.querySelectorAll(".bd-docs-nav a.reference")];
    const list = element("nav", { className: "mg-contents" }, element("h1", {}, "Contents"));
    let lastPart = "";
    for (const page of pages) {
      const listed = sidebar.find((link) => link.protocol === "file:" && fileOf(link.href) === page.file);
      const part = words(listed?.closest(".bd-sidenav").previousElementSibling?.closest(".caption"));
      if (part && part !== lastPart) list.append(element("p", { className: "mg-part" }, (lastPart = part)));
      const lines = [...page.article.querySelectorAll("section > :is(h1, h2)")].map((heading, n) => {
        heading.id = `${page.id}_heading${n}`;
        book.headings.push({ id: heading.id, title: plainTitle(heading), isTitle: heading.localName === "h1" });
        const name = element("span", { innerHTML: heading.innerHTML.replace(/<\/?a\b[^>]*>/g, "") });
        const number = element("span", { className: "mg-page-number" }, "0");
        return element("a", { href: `#${heading.id}`, className: `mg-${heading.localName}` }, name, number);
      });
      list.append(element("div", {}, ...lines));
    }
    return list;
  }

  function titlePage({ tree }, title, solutions) {
    const line = (selector) => element("p", {}, words(tree.querySelector(selector)));
    const about = `This is the printed form of an interactive book. Each explorer is shown at two of its settings. ${WHERE_SOLUTIONS_ARE[solutions]}`;
    const notices = element("footer", {}, element("p", {}, about), line(".copyright"), line(".extra_footer"));
    return element("header", { className: "mg-title-page" }, element("p", { className: "mg-book-title" }, title), line(".component-author"), notices);
  }

  function pageRules(pages, paper, title) {
    const heads = pages.map(({ id, article }) => {
      const name = JSON.stringify(plainTitle(article.querySelector("h1")));
      return `#${id} { page: ${id} } @page ${id} { @top-left { content: ${JSON.stringify(title)} } @top-right { content: ${name} } }`;
    });
    return element("style", {}, `@page { size: ${paper}; margin: 22mm ${SIDE_MARGINS[paper]} 20mm } ${heads.join(" ")}`);
  }

  async function loadStyles(pages) {
    const sheets = pages.flatMap(({ tree }) => [...tree.querySelectorAll("link[rel=stylesheet]")].map((link) => link.href));
    const local = [...new Set(sheets)].filter((href) => href.startsWith("file:"));
    await Promise.all(local.map((href) => load("link", { rel: "stylesheet", href })));
  }

  async function typeset(pages) {
    const scripts = pages.flatMap(({ tree }) => [...tree.scripts]);
    const settings = scripts.find(({ text }) => text.startsWith("window.MathJax"));
    const library = scripts.find(({ src }) => src.includes("/mathjax/"));
    if (!library) return;
    if (settings) document.head.append(element("script", { text: settings.text })); // with the course's own macros
    // No hidden copy of each formula for screen readers, or every symbol would be in the PDF twice.
    const options = ((window.MathJax ??= {}).options ??= {});
    options.renderActions = { ...options.renderActions, assistiveMml: [] };
    await load("script", { src: library.src });
    await MathJax.startup.promise;
  }

  // What would scroll on a screen is made smaller on paper.
  function shrinkToFit() {
    const scrolling = [...document.querySelectorAll("mjx-container[display], .pst-scrollable-table-container, .cell_output .text_html")];
    const ratios = scrolling.map((box) => box.clientWidth / box.scrollWidth);
    scrolling.forEach((box, i) => {
      if (ratios[i] < 0.998) for (const child of box.children) child.style.zoom = ratios[i] * 0.98;
    });
  }

  book.headings = [];

  book.bind = async (sources, paper, solutions) => {
    const [pages, warnings] = [sources.map(parse), []];
    const title = words(pages[0].tree.querySelector(".logo__title")) || pages[0].tree.title.split(" — ").pop();
    for (const page of pages) {
      tidy(page);
      makeIdsUnique(page);
      relink(page, pages);
      localize(page, warnings);
      page.article.id = page.id;
    }
    Object.assign(document.documentElement, { lang: pages[0].tree.documentElement.lang, className: "mg-bound" });
    document.title = title;
    await loadStyles(pages);
    const bound = [...pages, ...(solutions === "back" ? backPages(pages) : [])];
    document.head.append(pageRules(bound, paper, title));
    const parts = [titlePage(pages[0], title, solutions), contents(bound), ...bound.map(({ article }) => article)];
    document.body.append(element("main", { className: "bd-content" }, ...parts));
    for (const path of ["plotly.min.js", "explorer.js", "paper-cards.js", "drawn.js"]) await script(path);
    book.drawn["main.js"].putOnPaper();
    await book.putCardsOnPaper(solutions, (part, card) => document.getElementById(`${part}-for-${card.closest("article").id}`));
    await typeset(pages);
    await Promise.allSettled([...document.images].map((image) => image.decode()));
    document.body.getBoundingClientRect(); // a font is asked for only when some text is laid out in it
    await document.fonts.ready;
    shrinkToFit();
    return warnings;
  };

  book.numberContents = (places) => {
    for (const line of document.querySelectorAll(".mg-contents a, a.mg-page-of")) {
      const page = places[line.hash.slice(1)];
      if (!page) throw new Error(`"${words(line.firstChild)}" is on no page`);
      line.lastChild.textContent = page;
    }
  };
})();
