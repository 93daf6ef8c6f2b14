/** Imports a package as the files of this folder would: from the drivers' install, or else from the root's. */
export const loadPackage = (name) => import(name);
