package neo4j

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"graphd/compat/maven"
)

// Release is a version of Neo4j.
type Release string

// The releases that graphd is compared with. The zero Release is LTS.
const (
	LTS     Release = "5.26.30"
	Current Release = "2026.08.1" // needs Java 21 or later
)

// Plugin is a library of procedures for the LTS release, named as its procedures are.
type Plugin string

// The plugins.
const (
	APOC Plugin = "apoc"
	GDS  Plugin = "gds"
)

// pluginArtifacts has Maven coordinates, as group:artifact:version.
var pluginArtifacts = map[Plugin][]string{
	APOC: {"org.neo4j.procedure:apoc-core:5.26.19", "org.neo4j.procedure:apoc-common:5.26.19"},
	GDS:  {"org.neo4j.gds:proc:2.13.9", "org.neo4j.gds:opengds-extension:2.13.9", "org.neo4j.gds:proc-sysinfo:2.13.9"},
}

// Classpath returns the class path of the LTS release's jars, downloading them on first use.
func Classpath(ctx context.Context) (string, error) { return LTS.Classpath(ctx) }

// Classpath returns the class path of the release's jars, downloading them on first use.
func (r Release) Classpath(ctx context.Context) (string, error) {
	return maven.Classpath(ctx, pomOf("org.neo4j:neo4j:"+string(cmp.Or(r, LTS))))
}

// Java returns a java command that can run the release: for Current, the one under
// RECENT_JAVA_HOME, or else the newest in /usr/lib/jvm.
func (r Release) Java() (string, error) {
	if r != Current {
		return "java", nil
	}
	if home := os.Getenv("RECENT_JAVA_HOME"); home != "" {
		return filepath.Join(home, "bin", "java"), nil
	}
	found, err := filepath.Glob("/usr/lib/jvm/*-2[1-9]-*/bin/java")
	if err != nil || len(found) == 0 {
		return "", errors.New("this release needs Java 21 or later; name its folder in RECENT_JAVA_HOME")
	}
	return slices.Max(found), nil
}

// install links a plugin's own jars into dir, where Neo4j looks for procedures, and returns
// its class path. A plugin is resolved apart from Neo4j, whose versions of libraries must win.
func (p Plugin) install(ctx context.Context, dir string) (string, error) {
	classpath, err := maven.Classpath(ctx, pomOf(pluginArtifacts[p]...))
	if err != nil {
		return "", err
	}
	_, version, _ := strings.Cut(strings.SplitN(pluginArtifacts[p][0], ":", 2)[1], ":")
	jars, err := filepath.Glob(classpath + "-" + version + ".jar")
	for _, jar := range jars {
		err = errors.Join(err, os.Symlink(jar, filepath.Join(dir, filepath.Base(jar))))
	}
	return classpath, err
}

// withoutHadoop drops the part of Hadoop that Neo4j's importer brings. APOC would
// find it, try to open every URL with it, and fail for want of the rest.
func withoutHadoop(classpath string) (string, error) {
	jars, err := filepath.Glob(classpath)
	jars = slices.DeleteFunc(jars, func(jar string) bool { return strings.HasPrefix(filepath.Base(jar), "hadoop-") })
	return strings.Join(jars, string(filepath.ListSeparator)), err
}

func pomOf(artifacts ...string) []byte {
	var dependencies strings.Builder
	for _, artifact := range artifacts {
		part := strings.Split(artifact, ":")
		fmt.Fprintf(&dependencies, "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></dependency>",
			part[0], part[1], part[2])
	}
	return []byte(`<project xmlns="http://maven.apache.org/POM/4.0.0"><modelVersion>4.0.0</modelVersion>
<groupId>graphd</groupId><artifactId>neo4j-peer</artifactId><version>1</version><packaging>pom</packaging>
<dependencies>` + dependencies.String() + `</dependencies></project>`)
}
