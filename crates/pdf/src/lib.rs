//! Finds the loss plots and tables in a PDF, and draws its pages.
