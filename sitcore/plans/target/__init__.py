"""Suppression: releases that remove a share of the population by a given day."""
