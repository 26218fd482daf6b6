// Package apitest holds the tests of package karat that need only its public API.
package apitest
