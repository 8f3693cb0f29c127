"""Polar coding of 3GPP TS 38.212: downlink control, broadcast and uplink control."""
