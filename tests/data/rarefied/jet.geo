// A nozzle that fires into a chamber, in mm. The pump is a port in the far end, or a ring in the side.
DefineConstant[ h = 0.1, port = 10, side = 0 ];
Point(1)={-3,0,0,4*h};Point(2)={0,0,0,h};Point(3)={5.5,0,0,4*h};Point(4)={105,0,0,40*h};
Point(5)={105,port,0,Min(40*h,3*port*h)};Point(6)={105,50,0,60*h};Point(7)={5.5,50,0,60*h};Point(8)={5.5,2.5,0,3*h};Point(9)={0,.5,0,h};Point(10)={-1.5,2,0,3*h};Point(11)={-3,2,0,4*h};
For i In {1:11}
Line(i)={i,i%11+1};
EndFor
Curve Loop(1)={1:11};Plane Surface(1)={1};
Physical Curve("axis")={1:3};Physical Curve("inlet")={11};Physical Surface("gas")={1};
If (side)
Physical Curve("space")={6};Physical Curve("wall")={4,5,7:10};
Else
Physical Curve("space")={4};Physical Curve("wall")={5:10};
EndIf
