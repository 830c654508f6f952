// Package container tests the image that the Dockerfile builds, from outside. It
// holds only tests, which `make container-test` runs. They publish ports on
// loopback alone, and remove the images, containers and volumes that they make.
package container
