"""Every write of inventories and sites."""
