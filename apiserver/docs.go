package apiserver

import (
	"net/http"

	"github.com/gin-gonic/gin"
	swagger "github.com/swaggo/files/v2"
)

const docsPath = "/api/docs"

const docsPage = `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>cloudpc API</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="favicon-32x32.png"><link rel="stylesheet" href="swagger-ui.css"></head>
<body><div id="api"></div><script src="swagger-ui-bundle.js"></script><script src="start.js"></script></body></html>
`

const docsScript = `SwaggerUIBundle({url: "../openapi.json", dom_id: "#api", validatorUrl: null, showExtensions: true, filter: true});`

// serveDocs serves Swagger UI from the binary, so that it works offline.
func serveDocs(g *gin.Context) {
	g.Header("Content-Security-Policy",
		"default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'")
	switch file := g.Param("file"); file {
	case "/":
		g.Data(http.StatusOK, "text/html; charset=utf-8", []byte(docsPage))
	case "/start.js":
		g.Data(http.StatusOK, "text/javascript", []byte(docsScript))
	case "/swagger-ui.css", "/swagger-ui-bundle.js", "/favicon-32x32.png":
		http.ServeFileFS(g.Writer, g.Request, swagger.FS, file[1:])
	default:
		g.Status(http.StatusNotFound)
	}
}
