package httpapi

import (
	"net/http"

	"graphd/internal/console"
)

// root gives a browser the console, and any other client the discovery document.
func (s *Server) root(w http.ResponseWriter, r *http.Request) error {
	w.Header().Add("Vary", "Accept")
	if console.Wanted(r) && console.Serve(w, r, console.Page) {
		return nil
	}
	return s.discovery(w, r)
}

// consoleFile needs no login, as the files hold no data.
func consoleFile(w http.ResponseWriter, r *http.Request) error {
	// The page names its files relative to the root, so it works nowhere else.
	if name := r.PathValue("file"); name == console.Page || !console.Serve(w, r, name) {
		return invalid(http.StatusNotFound, "Not Found")
	}
	return nil
}

// toConsole serves those who come by habit to the address of Neo4j Browser.
func toConsole(w http.ResponseWriter, r *http.Request) error {
	http.Redirect(w, r, "/", http.StatusSeeOther)
	return nil
}
