// Puts YASGUI in place of the plain form where it is installed, with a button that shows the query's plan.
const form = document.getElementById("plain");
const text = form.elements.query;

if (window.Yasgui) {
  // These completers would ask other hosts for prefixes and terms.
  Yasgui.Yasqe.defaults.autocompleters = ["variables"];
  Yasgui.Yasqe.defaults.syntaxErrorCheck = false;
  // Tab leaves the editor, as it does any other control.
  Yasgui.Yasqe.defaults.extraKeys = { ...Yasgui.Yasqe.defaults.extraKeys, Tab: false, "Shift-Tab": false };
  const editor = new Yasgui(document.getElementById("editor"), {
    requestConfig: { endpoint: form.action },
    copyEndpointOnNewTab: true,
    persistenceId: null,
    populateFromUrl: false,
  });
  const tab = editor.getTab();
  tab.setQuery(text.value);
  form.hidden = true;
  tab.getYasqe().getInputField().setAttribute("aria-label", "SPARQL query");
  tab.getYasqe().getScrollerElement().tabIndex = 0;
  tab.getYasr().on("drawn", () => document.querySelector(".tableSizer")?.setAttribute("aria-label", "Page size"));

  const planning = document.getElementById("planning");
  const plan = document.getElementById("plan");
  planning.hidden = false;
  planning.querySelector("button").addEventListener("click", async () => {
    const body = new URLSearchParams({ query: editor.getTab().getYasqe().getValue(), explain: "on" });
    try {
      const reply = await fetch(form.action, { method: "POST", body });
      plan.textContent = reply.ok ? await reply.text() : (await reply.json()).detail;
    } catch {
      plan.textContent = "The hub did not answer.";
    }
    plan.hidden = false;
  });
}
