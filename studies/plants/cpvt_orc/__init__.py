"""An organic Rankine cycle whose fluid is preheated by concentrating photovoltaic modules."""
