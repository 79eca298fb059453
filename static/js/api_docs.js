const root = document.getElementById("swagger");
SwaggerUIBundle({
  url: root.dataset.schema,
  domNode: root,
  validatorUrl: null,
  syntaxHighlight: false,
  defaultModelsExpandDepth: 0,
  requestInterceptor: (request) => ({ ...request, headers: { ...request.headers, "X-CSRFToken": document.body.dataset.csrf } }),
});
