document.getElementById("substance")?.addEventListener("change", ({ target }) => target.form.submit());
