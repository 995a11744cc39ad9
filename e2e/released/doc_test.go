// Package released holds, for each release, a generated program that uses every Go name that the release exported,
// with the type that it had. A name that is lost stops this package from compiling, wherever its type is declared now.
package released
