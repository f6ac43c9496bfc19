% A small case made for these tests, with one of each oddity.
function mpc = five
mpc.version = '2';
%{
mpc.bus = [ 1 ];
%}
mpc.bus = [
	10	3	0	0;
	20	1	90	0;
	30	1	-5	0;  % a negative load produces
	40	4	7	0;  % isolated
	50, 1, ...
	    12.5, 0
];
mpc.gen = [10 0 0 0 0 1 100 1 60 0; 10 0 0 0 0 1 100 1 Inf 0
	20	0	0	0	0	1	100	0	500	0;
	30	0	0	0	0	1	100	1	20	0;
	40	0	0	0	0	1	100	1	20	0;
	50	0	0	0	0	1	100	1	-3	0];
mpc.bus_name = { 'a]'; 'b' };

mpc.branch = [
	10	20	0	0.25	0	40	0	0	0	0	1;
	10	30	0	-0.5	0	0	0	0	0	0	1;
	20	30	0	0.25	0	40	0	0	0	0	0;
	20	40	0	0.25	0	40	0	0	0	0	1;
	30	50	0	0	0	5	0	0	0	0	1;
];
%% end
